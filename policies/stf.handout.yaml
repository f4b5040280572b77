# What the handout of HY-345's Assignment 4, Fall 2022, adds to stf.ts. docs/grading.md explains the keys.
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
