# Written by relay-sweep. Draw it with gnuplot.
set terminal svg size 720,520 font 'sans-serif,14' noenhanced background 'white'
set output "numericalEfficiency.svg"
set title "Numerical energy efficiency"
set xlabel "strategy"
set ylabel "Packets delivered a joule"
set encoding utf8
set grid linecolor rgb '#cccccc'
set key below Left reverse samplen 2 height 1 font ',12'
set offsets graph 0.03, graph 0.03, 0, 0
set autoscale xfix
set yrange [0:*]
set xtics rotate by -20 ("direct-connection" 0)
set xrange [-0.5:0.75]
set xtics add ("connectivity-only" 1)
set xrange [-0.5:1.75]
set xtics add ("half-traffic-aware" 2)
set xrange [-0.5:2.75]
set xtics add ("full-traffic-aware" 3)
set xrange [-0.5:3.75]
set xtics add ("max-lifetime" 4)
set xrange [-0.5:4.75]
plot "-"  title "mean" with yerrorbars linecolor rgb '#777777' linewidth 1.4 pointsize 0.8 pointtype 5
4 1900.15 0
e
