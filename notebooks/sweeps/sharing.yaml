# What do the trails of focused add to the sharing of routes? Equal steps and ants, on the instances of twelve.yaml.
instances: [X-n148-k46, X-n176-k26, X-n233-k16, X-n289-k60, X-n322-k28, X-n384-k52, X-n469-k138, X-n536-k96,
  X-n613-k62, X-n701-k44, X-n837-k142, X-n979-k58]
seeds: 5
grid:
  - {method: [focused, "controls:uniform_draw"], ants: 12, iterations: 300}
  - {method: focused, ants: 12, iterations: 300, pheromone: false}
