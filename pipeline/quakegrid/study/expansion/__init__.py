"""From a study's values to its variants, their jobs and the keys of their cases."""
