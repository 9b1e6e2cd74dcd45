name: demo
description: >-
  Nine steel frames designed to Standard 2800, under three synthetic motions scaled to the code.
fixed:
  bays: 2
  bay_width: 6 m
  floor_mass: 40 t
grid:
  system: [mrf, cbf, ebf]
  storeys: [3, 5, 8]
records: {synthetic: {count: 3, seed: 1}, scale: code}
analyses: [modal, static, spectral, history]
fits:
  period: {y: T_1, model: a * (storeys * storey_height)**b, by: [system]}
  higher_modes: {y: M_v_first_mode, model: a + b * T_1}
