"""Buildings in 3D, with meshed floors and walls."""
