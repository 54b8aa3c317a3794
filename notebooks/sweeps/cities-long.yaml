# Ten minutes, which gives each district a colony.
notebook: race.ipynb
instances: [Leuven1]
seeds: 1
grid: {solver: focused, time_limit: 600}
