defaults: [/fields/method/program@_here_, _self_]
_target_: methods.program.Program
