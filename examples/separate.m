% A method in Octave: fit the record, then take the median of neighbouring shots, in turn.
%
%   deblend-bench check method=program 'method.command=[octave,separate.m]' method.format=mat
%   deblend-bench run -m data=mobil method=program,wiener 'method.command=[octave,separate.m]' method.format=mat \
%       method.parameters.neighbours=2,3 seeds=3
%
% Its last two arguments are the input and the output file.
paths = argv()(end - 1 : end);
neighbours = 2;  % On each side. A parameter of this name in the input replaces it.
load(paths{1});

[shots, receivers, samples] = size(pseudo_deblended);
% Each shot is a delay by a fraction of a sample, made in the frequency domain, and then a whole number of them.
first = floor(times / dt);
padded = 2 ^ nextpow2(samples + 8);
cycles = [0 : padded / 2, 1 - padded / 2 : -1] / padded;
fired = find(! isnan(times))';
blended = [blended, zeros(receivers, padded)];
fold = zeros(1, columns(blended));
for shot = fired
  fold(first(shot) + (1 : samples)) += 1;
end

data = zeros(shots, receivers, samples);
nearby = min(max((1 : shots)' + (-neighbours : neighbours), 1), shots);
for iteration = 1 : 10
  residual = blended;
  for shot = fired
    delay = exp(-2i * pi * cycles * (times(shot) / dt - first(shot)));
    traces = reshape(data(shot, :, :), receivers, samples);
    residual(:, first(shot) + (1 : padded)) -= real(ifft(fft(traces, padded, 2) .* delay, [], 2));
  end
  residual ./= max(fold, 1);
  for shot = fired
    advance = exp(2i * pi * cycles * (times(shot) / dt - first(shot)));
    traces = real(ifft(fft(residual(:, first(shot) + (1 : padded)), [], 2) .* advance, [], 2));
    data(shot, :, :) += reshape(traces(:, 1 : samples), 1, receivers, samples);
  end
  data = reshape(median(reshape(data(nearby, :, :), shots, [], receivers * samples), 2), shots, receivers, samples);
end
save("-v7", paths{2}, "data");
