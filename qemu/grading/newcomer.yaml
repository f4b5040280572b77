# B wakes, and later C joins, while A spins. All have one T, so its unit has no say.
name: newcomer
tasks:
  - { name: A, start: 50ms, deadline: 40s, runtime: 15000ms, steps: [{ spin: 3500ms }, exit] }
  - { name: B, start: 0ms, deadline: 20s, runtime: 15000ms, steps: [{ sleep: 500ms }, { spin: 1500ms }, exit] }
  - { name: C, start: 2500ms, deadline: 20s, runtime: 15000ms, steps: [{ spin: 1500ms }, exit] }
