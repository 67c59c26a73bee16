# gnuplot -c plot.gp TABLE.csv PLOT.svg X_COLUMN X_LABEL TITLE SCHEMES
table = ARG1
schemes = ARG6
colours = "#000000 #d55e00 #e69f00 #009e73 #999999 #cc79a7 #56b4e9 #7b3294 #0050c8"
points = "4 8 10 12 1 2 6 3 7"

columns = "ddm_time_ns control_messages groups_created comparisons irrelevant_candidates bytes_sent"
titles = "'DDM time, seconds' 'Control messages' 'Groups created' Comparisons 'Irrelevant candidates' 'Bytes sent'"

set terminal svg size 1080,720 dynamic noenhanced font "sans-serif,13" background "white"
set output ARG2
set datafile separator comma
set datafile missing NaN
set style data linespoints
do for [s = 1:words(schemes)] {
    set linetype s linecolor rgb word(colours, s) pointtype int(word(points, s)) pointsize 0.7 linewidth 1.5
}

value_of(s, name) = strcol("ddm") eq word(schemes, s) && column(name) > 0 ? column(name) : NaN

# Zero has no place on a logarithmic axis, so a panel leaves out the schemes that have nothing else.
array shown[words(columns)]
do for [panel = 1:words(columns)] {
    shown[panel] = ""
    do for [s = 1:words(schemes)] {
        stats table using (value_of(s, word(columns, panel)) > 0) nooutput
        if (STATS_max > 0) { shown[panel] = shown[panel] . sprintf(" %d", s) }
    }
}

stats table using ARG3 nooutput
set xrange [0:STATS_max * 1.05]
set xtics 200
set xlabel ARG4 offset 0,0.5
set logscale y
set grid linecolor "#999999"
set key at screen 0.5,0.01 center bottom vertical maxrows 2 Left reverse
set multiplot title ARG5 font ",16" layout 2,3 margins 0.06,0.98,0.16,0.89 spacing 0.07,0.13
do for [panel = 1:words(columns)] {
    name = word(columns, panel)
    unit = name eq "ddm_time_ns" ? 1e9 : 1
    set title word(titles, panel) offset 0,-0.6
    set format y (unit > 1 ? "%g" : "%.0s%c")
    plot for [s in shown[panel]] table using ARG3:(value_of(s + 0, name) / unit) linetype (s + 0) title word(schemes, s + 0)
    unset key
}
unset multiplot
