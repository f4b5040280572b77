# A, B and C wake while Z runs, so no preemption is needed. Their S is 9 s, 4 s and 6.5 s:
# not the order of the calls, of D or of R, nor the reverse of one.
name: order
tasks:
  - { name: A, start: 0ms, deadline: 40s, runtime: 31000ms, steps: [{ sleep: 400ms }, { spin: 1s }, exit] }
  - { name: B, start: 50ms, deadline: 24s, runtime: 20000ms, steps: [{ sleep: 350ms }, { spin: 1s }, exit] }
  - { name: C, start: 100ms, deadline: 15s, runtime: 8500ms, steps: [{ sleep: 300ms }, { spin: 1s }, exit] }
  - { name: Z, start: 150ms, deadline: 20s, runtime: 19500ms, steps: [{ spin: 400ms }, exit] }
