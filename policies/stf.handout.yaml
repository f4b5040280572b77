# What the handout of HY-345's Assignment 4, Fall 2022, adds to stf.ts. docs/rubric.md explains the keys.
title: Shortest Task First

names:
  order: least-slack
  reading: declared-deadline
  runtime-exhausted: runtime-kill
  deadline-missed: deadline-running
  deadline-missed-waiting: deadline-waiting
  deadline-missed-asleep: deadline-asleep

# Assignment 3 refuses negative values, and says nothing of zero.
open: { deadline: 0, runtime: 0 }

readings:
  - says: D is taken as declared, as in the handout's example
  - says: D is taken as the time left to the deadline
    policy: llf

# The handout's example, and the two of its demo programs that have several processes. docs/hand-in.md explains the keys.
demos:
  - name: order
    shows: several spinning processes run in the order of S
    why: Three processes start to spin in the order C, A, B, and end in that of their S.
    expect: the least S goes first, so they end as B, A, C
    scenario:
      tasks:
        - { name: C, deadline: 20s, runtime: 900ms, steps: [{ sleep: 200ms }] }
        - { name: A, deadline: 10s, runtime: 600ms, steps: [{ sleep: 300ms }] }
        - { name: B, deadline: 5s, runtime: 300ms, steps: [{ sleep: 400ms }] }
  - name: deadline
    shows: a process misses its deadline and is killed
    why: B's S is less than A's for as long as B lives, so A waits past its deadline.
    expect: A is killed at 2 s, with about 300ms of its T unused
    scenario:
      tasks:
        - { name: A, deadline: 2s, runtime: 1500ms }
        - { name: B, start: 1200ms, deadline: 1s, runtime: 900ms }
  - name: handout
    shows: the handout's example, P0 and P1
    why: The handout's example. At 5 s, P0 has S = 30 - 5 = 25 s and P1 has S = 20 - 5 = 15 s.
    expect: P1 preempts P0 at 5 s and ends at 10 s; P0 ends at 15 s
    scenario:
      tasks:
        - { name: P0, deadline: 30s, runtime: 10s }
        - { name: P1, start: 5s, deadline: 20s, runtime: 5s }
