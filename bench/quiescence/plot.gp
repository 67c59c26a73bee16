# gnuplot -c plot.gp TABLE.csv PLOT.svg COLUMN AXIS
table = ARG1
varied = ARG3
modes = "heartbeats reliable settling"
labels = "heartbeats 'reliable, unimpaired' settling"
columns = "bytes mean_wrong_us slowest_rest_us"
titles = "'Megabytes in all' 'Mean time wrong, ms' 'Slowest state of rest, ms'"
unit(panel) = panel == 1 ? 1e6 : 1e3

set terminal svg size 1080,380 dynamic noenhanced font "sans-serif,13" background "white"
set output ARG2
set datafile separator comma
set datafile missing NaN
set style data linespoints
set for [m = 1:3] linetype m linecolor rgb word("#d55e00 #999999 #0050c8", m) \
    pointtype int(word("8 4 7", m)) pointsize 0.7 linewidth 1.5
set grid linecolor "#cccccc"
set xlabel ARG4 offset 0,0.5
if (varied eq "entities") { set logscale x; set xrange [700:140000] }

curves = 'for [m = 1:3] table using (column(varied)):(strcol("mode") eq word(modes, m) ? \
    column(word(columns, panel)) / unit(panel) : NaN) linetype m title word(labels, m)'
target = 'table using (column(varied)):(column("timeout_ms") + column("transit_ms")) \
    with lines linecolor "black" dashtype 2 title "time-out + transit"'

set multiplot layout 1,3 margins 0.06,0.97,0.24,0.9 spacing 0.07
do for [panel = 1:3] {
    set title word(titles, panel) offset 0,-0.6
    if (panel == 1 && varied eq "entities") { set yrange [*:*]; set logscale y } else { unset logscale y; set yrange [0:*] }
    if (panel == 3) { set key at screen 0.5,0.01 center bottom vertical maxrows 1 Left reverse width -2 } else { unset key }
    if (panel < 3) { plot @curves } else { plot @curves, @target }
}
unset multiplot
