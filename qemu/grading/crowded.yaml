# CFS would give A an eighth of the CPU.
name: crowded
background: 7
tasks:
  - { name: A, deadline: 30s, runtime: 20000ms, steps: [{ spin: 3500ms }, exit] }
