# focused on the paper's 14 instances and on ten of Golden's, at n/20 seconds.
instances: [Golden_11, Golden_3, Golden_15, Golden_7, Golden_19, Golden_9, Golden_13, Golden_1, Golden_17, Golden_5,
  CMT1, CMT2, CMT3, CMT4, CMT5, CMT6, CMT7, CMT8, CMT9, CMT10, CMT11, CMT12, CMT13, CMT14]
seeds: 1
grid: {method: focused, seconds_per_customer: 0.05}
