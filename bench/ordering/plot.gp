# gnuplot -c plot.gp TABLE.csv PLOT.svg TITLE COUPLINGS
table = ARG1
couplings = ARG4
series = "receive causal receive+lanes causal+lanes timestamp"
labels = "receive 'causal (engine idle)' 'receive, lanes' 'causal, lanes (engine at work)' timestamp"

set terminal svg size 1080,400 dynamic noenhanced font "sans-serif,13" background "white"
set output ARG2
set datafile separator comma
set datafile missing NaN
set style data linespoints
set for [s = 1:5] linetype s linecolor rgb word("#000000 #0050c8 #999999 #009e73 #d55e00", s) \
    pointtype int(word("4 6 5 7 8", s)) pointsize 0.7 linewidth 1.5
set grid linecolor "#cccccc"
set xlabel "federates" offset 0,0.5
set xtics 1
set xrange [1.5:7.5]
set yrange [0:*]
set offsets 0, 0, graph 0.1, 0

is_in(panel, s) = strcol("coupling") eq word(couplings, panel) && strcol("series") eq word(series, s)
title_of(name) = name eq "mixed" ? "Mixed" : name eq "loose" ? "Loosely coupled" : "Closely coupled"

set multiplot title ARG3.": microseconds a step" font ",16" layout 1,words(couplings) \
    margins 0.07,0.98,0.24,0.82 spacing 0.07
do for [panel = 1:words(couplings)] {
    set title title_of(word(couplings, panel)) offset 0,-0.6
    if (panel == 1) { set key at screen 0.5,0.01 center bottom vertical maxrows 2 Left reverse } else { unset key }
    plot for [s = 1:words(series)] table using "federates":(is_in(panel, s) ? column("step_ns") / 1e3 : NaN) \
        linetype s title word(labels, s)
}
unset multiplot
