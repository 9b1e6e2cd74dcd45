proc wide_flange {tag depth flange} {
    section Fiber $tag {
        foreach {level area} [list 0.5 $flange 0.25 3.0 -0.25 3.0 -0.5 $flange] {
            fiber [expr $level*$depth] 0.0 $area 1
        }
    }
}
