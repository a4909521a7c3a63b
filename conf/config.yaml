# Every key and its default comes from a dataclass. bench.register_configs() stores those under fields/.
defaults:
  - fields/run@_global_
  - data: layered
  - scenario: continuous
  - method: irr
  - study: null
  - _self_
