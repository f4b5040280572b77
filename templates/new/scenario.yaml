# A scenario for {{name}}.ts. docs/scenarios.md in stf has all that this file may say.
# It ends here at the latest, even if the policy ends no task.
duration: 10s
tasks:
  # A task has a key for each of the policy's parameters. It joins at its start, and then spins.
  - { name: A, start: 0s, priority: 2, runtime: 1s }
  - { name: B, start: 200ms, priority: 5, runtime: 3s }
  # With steps, it does those first.
  - { name: C, start: 500ms, priority: 8, runtime: 1s, steps: [{ spin: 200ms }, { sleep: 1s }, { spin: 200ms }, exit] }
