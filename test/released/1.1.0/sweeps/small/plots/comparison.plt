# Written by relay-sweep. Draw it with gnuplot.
set terminal svg size 720,520 font 'sans-serif,14' noenhanced background 'white'
set output "comparison.svg"
set title "Ratio of the simulated lifetime (extrapolated)"
set xlabel "sources"
set ylabel "Times that of full-traffic-aware"
set encoding utf8
set grid linecolor rgb '#cccccc'
set key below Left reverse samplen 2 height 1 font ',12'
set offsets graph 0.03, graph 0.03, graph 0.05, graph 0.05
set autoscale xfix
set xtics 1
plot "-"  title "full-traffic-aware" with linespoints linecolor rgb '#0072B2' linewidth 1.4 pointsize 0.8 pointtype 13, "-"  with lines linecolor rgb '#0072B2' linewidth 1.4 notitle, "-"  title "max-lifetime" with linespoints linecolor rgb '#D55E00' linewidth 1.4 pointsize 0.8 pointtype 7, "-"  with lines linecolor rgb '#D55E00' linewidth 1.4 notitle
2 1
3 1
e
2 1
2 1

3 1
3 1

e
2 1.05706
3 1.06952
e
2 0.772945
2 1.4456

3 0.810619
3 1.41111

e
