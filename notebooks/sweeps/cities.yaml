# 3,000 to 30,000 customers in one minute.
notebook: race.ipynb
instances: [Flanders2, Ghent1, Antwerp1, Leuven2, Leuven1]
seeds: 1
grid: {solver: focused, time_limit: 60}
