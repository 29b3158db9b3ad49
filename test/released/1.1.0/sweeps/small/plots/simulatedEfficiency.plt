# Written by relay-sweep. Draw it with gnuplot.
set terminal svg size 720,520 font 'sans-serif,14' noenhanced background 'white'
set output "simulatedEfficiency.svg"
set title "Simulated (extrapolated) energy efficiency"
set xlabel "sources"
set ylabel "Packets delivered a joule"
set encoding utf8
set grid linecolor rgb '#cccccc'
set key below Left reverse samplen 2 height 1 font ',12'
set offsets graph 0.03, graph 0.03, 0, 0
set autoscale xfix
set xtics 1
set yrange [0:*]
plot "-"  title "full-traffic-aware" with yerrorlines linecolor rgb '#0072B2' linewidth 1.4 pointsize 0.8 pointtype 13, "-"  title "max-lifetime" with yerrorlines linecolor rgb '#D55E00' linewidth 1.4 pointsize 0.8 pointtype 7
2 799.555 714.438
3 815.458 130.592
e
2 783.098 707.302
3 777.448 124.221
e
