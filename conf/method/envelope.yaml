defaults: [/fields/method/envelope@_here_, _self_]
_target_: methods.envelope.EnvelopeSharing
