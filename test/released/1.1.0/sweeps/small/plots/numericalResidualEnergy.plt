# Written by relay-sweep. Draw it with gnuplot.
set terminal svg size 720,520 font 'sans-serif,14' noenhanced background 'white'
set output "numericalResidualEnergy.svg"
set title "Numerical residual energy"
set xlabel "sources"
set ylabel "Energy left (J)"
set encoding utf8
set grid linecolor rgb '#cccccc'
set key below Left reverse samplen 2 height 1 font ',12'
set offsets graph 0.03, graph 0.03, 0, 0
set autoscale xfix
set xtics 1
set yrange [0:*]
plot "-"  title "full-traffic-aware" with yerrorlines linecolor rgb '#0072B2' linewidth 1.4 pointsize 0.8 pointtype 13, "-"  title "max-lifetime" with yerrorlines linecolor rgb '#D55E00' linewidth 1.4 pointsize 0.8 pointtype 7
2 0.265398 0.0599344
3 0.323156 0.147308
e
2 0.289932 0.00694966
3 0.390285 0.0445813
e
