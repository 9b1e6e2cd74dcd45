fixed: {system: mrf, storeys: 200, bays: 50, columns: BOX1500x100, beams: I1500x500x30x60}
analyses: [modal, history]
records: {files: rec/a.csv}
