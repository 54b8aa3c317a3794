# Two more seeds for the large instances with time windows of working-day.yaml.
notebook: race.ipynb
instances: [C1_10_7, C2_10_7, R1_10_7, R2_10_7, RC1_10_7, RC2_10_7]
seeds: [1, 2]
grid: {solver: focused}
