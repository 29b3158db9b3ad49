# Written by relay-sweep. Draw it with gnuplot.
set terminal svg size 720,520 font 'sans-serif,14' noenhanced background 'white'
set output "simulatedLifetime.svg"
set title "Simulated (extrapolated) lifetime"
set xlabel "sources"
set ylabel "Lifetime (s)"
set encoding utf8
set grid linecolor rgb '#cccccc'
set key below Left reverse samplen 2 height 1 font ',12'
set offsets graph 0.03, graph 0.03, 0, 0
set autoscale xfix
set xtics 1
set yrange [0:*]
plot "-"  title "full-traffic-aware" with yerrorlines linecolor rgb '#0072B2' linewidth 1.4 pointsize 0.8 pointtype 13, "-"  title "max-lifetime" with yerrorlines linecolor rgb '#D55E00' linewidth 1.4 pointsize 0.8 pointtype 7
2 1961.25 1351.93
3 1708.02 478.455
e
2 2098.68 1501.74
3 1819.3 455.48
e
