name: group-shares
description: For the groups policy. Each task of group A gets a sixth of the CPU, and each of group B a quarter.
duration: 6s
tasks:
  - { name: A1, group: A, member: 1 }
  - { name: A2, group: A, member: 2 }
  - { name: A3, group: A, member: 3 }
  - { name: B1, group: B, member: 1 }
  - { name: B2, group: B, member: 2 }
