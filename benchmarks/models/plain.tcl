# The same yardstick as plain.py, for frame.tcl. `given` holds its arguments.
set scales [lassign $given storeys steps step dt]
set start [clock microseconds]
foreach scale $scales {
    source frame.tcl
    timeSeries Path 2 -dt $dt -filePath ground.txt -factor $scale
    pattern UniformExcitation 2 1 -accel 2
    wipeAnalysis
    constraints Plain
    numberer RCM
    system BandGeneral
    test NormDispIncr 1e-6 25
    algorithm Newton
    integrator Newmark 0.5 0.25
    analysis Transient
    recorder EnvelopeNode -file disp.txt -node {*}[lrange $floors 1 end] -dof 1 disp
    recorder Node -binary accel.bin -node {*}[lrange $floors 1 end] -dof 1 accel
    recorder Node -binary reaction.bin -node 1 2 -dof 1 reaction
    if {[analyze $steps $step]} {error "no convergence"}
    remove recorders
}
set seconds [expr {([clock microseconds] - $start) / 1e6}]
set file [open disp.txt]
set roof [lindex [read $file] end]
close $file
set file [open plain.txt w]
puts $file "$seconds $roof"
close $file
