description: Two CPUs have room for all three. Under edf the last starts too late, and under llf none misses.
cpus: 2
tasks:
  - { name: A, deadline: 3s, runtime: 1900ms }
  - { name: B, deadline: 3s, runtime: 1900ms }
  - { name: C, deadline: 3s, runtime: 1900ms }
