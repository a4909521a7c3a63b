defaults:
  - data: layered
  - scenario: continuous
  - method: irr
