# Written by relay-sweep. Draw it with gnuplot.
set terminal svg size 720,520 font 'sans-serif,14' noenhanced background 'white'
set output "comparison.svg"
set title "Ratio of the predicted lifetime"
set xlabel "sink"
set ylabel "Times that of sink=0,0"
set encoding utf8
set grid linecolor rgb '#cccccc'
set key below Left reverse samplen 2 height 1 font ',12'
set offsets graph 0.03, graph 0.03, graph 0.05, graph 0.05
set autoscale xfix
set xtics rotate by -20 ("0,0" 0)
set xrange [-0.5:0.75]
set xtics add ("center" 1)
set xrange [-0.5:1.75]
plot "-"  title "mean" with points linecolor rgb '#777777' linewidth 1.4 pointsize 0.8 pointtype 5, "-"  with lines linecolor rgb '#777777' linewidth 1.4 notitle
0 1
1 1.0083
e
0 1
0 1

1 1.0083
1 1.0083

e
