# What release 4660648 added to the surface, and the columns of its tables. See surface.yaml.
python:
  bench:
    Results:
      has: is_benchmark leaderboard table
      methods:
        estimate: self run_id
        figure: self kind columns= **keys
    blend:
      takes: '*args config_dir= **keys'
    build:
      takes: group choice / **keys
    check:
      takes: method config_dir= **keys
    examples:
      takes: train_on= train_blends=
    merge:
      takes: '*args out **keys'
    register_configs:
      takes: '*args'
    score:
      takes: method *args config_dir= **keys
    tune:
      takes: '*args config_dir= **keys'
  scenarios:
    Blending:
      methods:
        of_receivers: self columns
        of_shots: self rows
    Geometry:
      has: evenly_spaced
      methods:
        shot_from: self source_xy
    Schedule:
      takes: times vessel= strength= noise_db= seed= conditions= geometry=
    Survey:
      methods:
        from_array: array dt source_xy= receiver_xy=
  methods.repair:
    Repair:
      takes: '* retime= despike= deswell= stations='
  methods.repair.running:
    last_estimate:
      takes: method repair recording
  scenarios.data.catalogue:
    RealGather:
      takes: name= samples=
      methods:
        load: self
  scenarios.data.gathers:
    GATHERS: {}
    TEST: {}
    TRAIN: {}
  scenarios.data.layered:
    Layered:
      takes: shots= receivers= samples= dt= spacing= peak_hz= irregularity= seed= flip_flop=
      has: shape
      methods:
        load: self
  scenarios.schedules.continuous:
    Continuous:
      takes: '* timing_error= slips= slip= spikes= spike_size= swell_db= missing= gap= noise_db= ratio= timing=
        jitter='
      methods:
        fire: self survey rng
        schedule: self survey seed
  methods.adaptive_ssa:
    AdaptiveSsa:
      takes: '* retime= despike= deswell= iterations= step= step_rule= momentum= add_residual= burst_tilt= drift=
        rank= rising= first_angle= last_angle= hold= max_rank= window_shots= window_samples= window_periods= gate_db=
        noise_weight= overlap= band_db= reducer= seed='
  methods.curvelet:
    Curvelet:
      takes: '* iterations= tolerance= add_residual= noise_weight= domain= scales= wedges= reweightings= solver='
  methods.denoiser:
    Denoiser:
      takes: '* retime= despike= deswell= iterations= step= step_rule= momentum= add_residual= burst_tilt= drift=
        function parameters= first_sigma= last_sigma= noise_weight= trained_on='
      has: depends_on search_space
      methods:
        deblend: self recording
  methods.fk:
    FkThresholding:
      takes: '* retime= despike= deswell= iterations= step= step_rule= momentum= add_residual= burst_tilt= drift=
        window_shots= window_samples= window_periods= overlap= padding= band_db= first_threshold= last_threshold=
        window_lines= margin= noise_weight='
      has: search_space
      methods:
        deblend: self recording
  methods.fx_decon:
    FxDeconvolution:
      takes: '* retime= despike= deswell= iterations= step= step_rule= momentum= add_residual= burst_tilt= drift=
        window_shots= window_samples= window_periods= overlap= padding= band_db= filter_length= prewhitening= noise_weight='
      has: search_space
      methods:
        deblend: self recording
  methods.irr:
    RankReduction:
      takes: '* retime= despike= deswell= iterations= step= step_rule= momentum= add_residual= burst_tilt= drift=
        window_shots= window_samples= window_periods= overlap= padding= band_db= rank= first_rank= gate_db= reducer=
        taper_shots= from_pseudo= seed= noise_weight= window_lines='
      has: search_space
      methods:
        deblend: self recording
    PublishedRankReduction:
      takes: '* retime= despike= deswell= iterations= step= step_rule= momentum= add_residual= burst_tilt= drift=
        window_shots= window_samples= window_periods= overlap= padding= band_db= rank= first_rank= gate_db= reducer=
        taper_shots= from_pseudo= seed= noise_weight= window_lines='
      has: search_space
      methods:
        deblend: self recording
  methods.nmo_median:
    NmoMedian:
      takes: '* retime= despike= deswell= iterations= step= step_rule= momentum= add_residual= burst_tilt= drift=
        first_length= length= stretch_mute= min_velocity= max_velocity= velocities= gate= picks= midpoints_per_pick=
        midpoint_bin='
  methods.program:
    Program:
      takes: '* command format= parameters= search= depends_on= trained_on='
      has: search_space
      methods:
        deblend: self recording
  methods.pseudo:
    PseudoDeblending:
      methods:
        deblend: self recording
  methods.pylops_fista:
    PylopsFista:
      has: search_space
      methods:
        deblend: self recording
  methods.pylops_pocs:
    PylopsPocs:
      has: search_space
      methods:
        deblend: self recording
  methods.rqrd:
    RandomisedQr:
      takes: '* retime= despike= deswell= iterations= step= step_rule= momentum= add_residual= burst_tilt= drift=
        window_shots= window_samples= window_periods= overlap= padding= band_db= rank= first_rank= reducer= tolerance=
        seed= whole_slices= rank_share= window_lines= gate_db= noise_weight= line_search='
      has: search_space
      methods:
        deblend: self recording
  methods.wiener:
    Wiener:
      takes: '* retime= despike= deswell= iterations= step= step_rule= momentum= add_residual= burst_tilt= drift=
        first_level= last_level= noise_weight= window_periods= window_shots= window_3d='
choices:
  data:
    layered:
      target: scenarios.data.layered:Layered
      keys: flip_flop
    long_offset:
      target: scenarios.wave.streamers:LongOffset
      keys: flip_flop
    long_offset_paper:
      target: scenarios.wave.streamers:LongOffset
      keys: flip_flop
    obn:
      target: scenarios.wave.nodes:Nodes
      keys: flip_flop
    obn_paper:
      target: scenarios.wave.nodes:Nodes
      keys: flip_flop
    over_under:
      target: scenarios.wave.streamers:OverUnder
      keys: flip_flop
    over_under_paper:
      target: scenarios.wave.streamers:OverUnder
      keys: flip_flop
    streamer:
      target: scenarios.wave.streamers:Streamer
      keys: flip_flop
    yilmaz_01:
      target: scenarios.data.catalogue:RealGather
      keys: name samples
      needs: data.name=yilmaz_01
  scenario:
    independent:
      target: scenarios.schedules.independent:Independent
      keys: ratio
  method:
    adaptive_ssa:
      target: methods.adaptive_ssa:AdaptiveSsa
      keys: burst_tilt drift
    curvelet:
      target: methods.curvelet:Curvelet
      keys: solver
    denoiser:
      target: methods.denoiser:Denoiser
      keys: retime despike deswell iterations step step_rule momentum add_residual burst_tilt drift function parameters
        first_sigma last_sigma noise_weight trained_on
      needs: method.function=numpy:copy
    fk:
      target: methods.fk:FkThresholding
      keys: burst_tilt drift
    fx_decon:
      target: methods.fx_decon:FxDeconvolution
      keys: burst_tilt drift
    irr:
      target: methods.irr:RankReduction
      keys: burst_tilt drift window_lines
    irr_paper:
      target: methods.irr:PublishedRankReduction
      keys: burst_tilt drift window_lines
    nmo_median:
      target: methods.nmo_median:NmoMedian
      keys: burst_tilt drift
    program:
      target: methods.program:Program
      keys: command format parameters search depends_on trained_on
      needs: method.command=[sh]
    rqrd:
      target: methods.rqrd:RandomisedQr
      keys: burst_tilt drift
    rqrd_fast:
      target: methods.rqrd:RandomisedQr
      keys: burst_tilt drift
    wiener:
      target: methods.wiener:Wiener
      keys: burst_tilt drift
settings: also shard train_blends train_on repair.retime repair.despike repair.deswell repair.stations
studies: benchmark_1 dither_map
gathers: carbonell cube dome forge_das gulf_shot land_shot mobil npra obs penobscot viking volve yilmaz_01 yilmaz_02
  yilmaz_04 yilmaz_05 yilmaz_09 yilmaz_12 yilmaz_13 yilmaz_14 yilmaz_15 yilmaz_17 yilmaz_18 yilmaz_20 yilmaz_21
  yilmaz_25 yilmaz_27 yilmaz_30 yilmaz_31 yilmaz_34 yilmaz_35 yilmaz_39
commands:
  ? score pseudo quick=true rerun=true tune=true budget=2 repair.retime=auto train_on=linear train_blends=1 shard=1/2
    jobs=1 threads=1 timeout=9 force=true out=results name=own beside=absent.csv -cd conf
  : [2, absent.csv]
  merge absent.csv out=both name=all tracking_uri=sqlite:///both.db: [2, absent.csv does not exist]
  fetch data=mobil,absent folder=copies: [2, real gather 'absent']
  new own --kind function: [0, Wrote own.py]
  new own --kind denoiser: [0, Wrote own.py]
  new own --kind program: [0, Wrote own.py]
  new own --kind learned: [0, Wrote own.py]
  ? run -m data=linear method=fk also=pseudo shard=1/2 seeds=3 train_on=linear,layered train_blends=1 repair.retime=auto
    repair.despike=true repair.deswell=false repair.stations=false dry_run=true
  : [0, 3 of 6 trials would run]
  ? deblend absent.npy --times t.csv -o a.npy repair.retime=true repair.despike=auto repair.deswell=false repair.stations=false
  : [2, absent.npy does not exist]
columns:
  run:
    leaderboard.csv: contender case metric mean half_width count leads verdict difference difference_half_width
      p_value in_training failed timeout n/a
    results.csv: method data scenario seed status reason q_db q_pseudo_db gain_db seconds peak_mb run_id pooled
      contender case holdout_db leakage_db note_estimated_noise_db q_aligned_db q_balanced_db q_missing_db q_recorded_db
      q_worst_shot_db swell_db add_residual command data_fingerprint despike deswell in_training iterations misfit
      note_jitter_s note_slips_corrected note_spikes_removed note_swell_share note_window_dimensions note_window_samples
      ratio_achieved ratio_asked reciprocity retime slips spikes timing_error trial
  map:
    frontier.csv: series method.rank key frontier low high edge threshold_db bound_by
  score:
    results.csv: method data scenario seed status reason q_db q_pseudo_db gain_db seconds peak_mb run_id pooled
      shooting contender case leakage_db q_aligned_db q_balanced_db q_missing_db q_recorded_db q_source_1_db q_source_2_db
      q_worst_shot_db add_residual command data_fingerprint despike deswell in_training iterations misfit ratio_achieved
      ratio_asked reciprocity retime trial
    leaderboard.csv: method rank mean_rank q_db q_balanced_db q_ratio_2_db q_ratio_4_db q_missing_db q_dithered_db
      time beats beaten_by not_ranked scored recordings benchmark quick
    entry.csv: benchmark method data shooting seed status q_db q_balanced_db time in_training versions
  frontier:
    results.csv: method data scenario seed status reason q_db q_pseudo_db gain_db seconds peak_mb run_id pooled
      contender case scenario.ratio doublings leakage_db q_aligned_db q_balanced_db q_recorded_db q_worst_shot_db
      add_residual command data_fingerprint despike deswell in_training iterations misfit ratio_achieved ratio_asked
      reciprocity retime trial
    limits.csv: contender case method data scenario over threshold_db limit low high bound_by monotonic doublings
      realisations trials iterations passes searched_from searched_to in_training faults reason interval_s shortest_interval_s
      duration_s unblended_s plan_q_db plan_value plan_command firing_table
