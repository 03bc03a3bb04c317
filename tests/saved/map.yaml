image: map.pgm
resolution: 0.04
origin: [0.08, 0.08, 0.0]
negate: 0
occupied_thresh: 0.65
free_thresh: 0.196
