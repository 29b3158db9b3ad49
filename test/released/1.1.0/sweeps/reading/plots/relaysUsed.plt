# Written by relay-sweep. Draw it with gnuplot.
set terminal svg size 720,520 font 'sans-serif,14' noenhanced background 'white'
set output "relaysUsed.svg"
set title "Relays used"
set xlabel "sink"
set ylabel "Relays"
set encoding utf8
set grid linecolor rgb '#cccccc'
set key below Left reverse samplen 2 height 1 font ',12'
set offsets graph 0.03, graph 0.03, 0, 0
set autoscale xfix
set yrange [0:*]
set ytics 2
set xtics rotate by -20 ("0,0" 0)
set xrange [-0.5:0.75]
set xtics add ("center" 1)
set xrange [-0.5:1.75]
plot "-"  title "mean" with yerrorbars linecolor rgb '#777777' linewidth 1.4 pointsize 0.8 pointtype 5
0 12 0
1 12 0
e
