# No parameters could leave the ordinary task more: A sleeps, and then works for a moment.
name: modest
background: 1
tasks:
  - { name: A, deadline: 30s, runtime: 4000ms, steps: [{ sleep: 3500ms }, { spin: 100ms }, exit] }
