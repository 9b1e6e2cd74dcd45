# A steel frame of fibres with gravity and P-Delta, in kips and inches. frame.py is the same.
# It takes storeys, yield_stress, height and weight.
wipe
model basic -ndm 2 -ndf 3
source sections.tcl

set floors {}
for {set floor 0} {$floor <= $storeys} {incr floor} {
    node [expr 10*$floor + 1] 0.0 [expr $floor*$height]
    node [expr 10*$floor + 2] 288.0 [expr $floor*$height]
    lappend floors [expr 10*$floor + 1]
}
fix 1 1 1 1
fix 2 1 1 1
uniaxialMaterial Steel01 1 $yield_stress 29000.0 0.02
wide_flange 1 13.3 10.3
wide_flange 2 20.2 3.4
geomTransf PDelta 1
geomTransf Linear 2
foreach left [lrange $floors 1 end] {
    foreach node [list $left [expr $left + 1]] {
        mass $node [expr $weight/2.0/386.09] 0.0 0.0
        element forceBeamColumn $node [expr $node - 10] $node 4 1 1
    }
    element forceBeamColumn [expr $left + 2] $left [expr $left + 1] 4 2 2
}
pattern Plain 1 Linear {
    foreach left [lrange $floors 1 end] {
        load $left 0.0 [expr -$weight/2.0] 0.0
        load [expr $left + 1] 0.0 [expr -$weight/2.0] 0.0
    }
}
constraints Plain
numberer RCM
system BandGeneral
test NormDispIncr 1e-8 20
algorithm Newton
integrator LoadControl 0.1
analysis Static
analyze 10
loadConst -time 0.0
rayleigh 0.3 0.0 0.0 0.0015
