# Eight X instances that were used in tuning, n/20 seconds: focused, and focused without one part.
instances: [X-n819-k171, X-n670-k130, X-n586-k159, X-n401-k29, X-n303-k21, X-n251-k28, X-n200-k36, X-n153-k22]
seeds: 3
grid:
  - {method: focused, seconds_per_customer: 0.05}
  - {method: focused, seconds_per_customer: 0.05, crossings: false}
  - {method: focused, seconds_per_customer: 0.05, overloading: false}
