# Run frame.tcl as its author would, with no quakegrid. It needs ground, dt, step and storeys.
# It prints its results as JSON, in kips and inches.
set yield_stress 50.0
set height 144.0
set weight 120.0

proc choose_solver {} {
    wipeAnalysis
    constraints Plain
    numberer RCM
    system BandGeneral
    test NormDispIncr 1e-8 50
    algorithm Newton
}

proc base_shear {} {
    reactions
    expr {-[nodeReaction 1 1] - [nodeReaction 2 1]}
}

source frame.tcl
set periods [lmap value [eigen -fullGenLapack $storeys] {expr {8 * atan(1) / sqrt($value)}}]

source frame.tcl
set file [open $ground]
set steps [expr {round([llength [read $file]] * $dt / $step)}]
close $file
timeSeries Path 2 -dt $dt -filePath $ground
pattern UniformExcitation 2 1 -accel 2
choose_solver
integrator Newmark 0.5 0.25
analysis Transient
set sway [lrepeat $storeys 0]
set drift $sway
set shear $sway
for {set n 0} {$n < $steps} {incr n} {
    if {[analyze 1 $step]} {error "no convergence"}
    set below 0
    for {set i 0} {$i < $storeys} {incr i} {
        set own [nodeDisp [lindex $floors $i+1] 1]
        lset sway $i [expr {max([lindex $sway $i], abs($own))}]
        lset drift $i [expr {max([lindex $drift $i], abs($own - $below))}]
        set below $own
        set column [lindex $floors $i+1]
        set force [expr {$i ? [eleForce $column 4] + [eleForce [incr column] 4] : [base_shear]}]
        lset shear $i [expr {max([lindex $shear $i], abs($force))}]
    }
}

source frame.tcl
pattern Plain 2 Linear {
    foreach node [lrange $floors 1 end] {load $node 1.0 0.0 0.0}
}
choose_solver
integrator DisplacementControl [lindex $floors end] 1 [expr {0.02 * 144 * $storeys / 200}]
analysis Static
set push {}
for {set n 0} {$n < 200} {incr n} {
    if {[analyze 1]} {error "no convergence"}
    lappend push [base_shear]
}

set lists [lmap name {periods push sway drift shear} {format {"%s": [%s]} $name [join [set $name] ,]}]
puts "{[join $lists ,]}"
