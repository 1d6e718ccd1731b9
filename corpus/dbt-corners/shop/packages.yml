packages:
  - local: ../common
