# The public surface. Result columns are those of store_format_1/published.
# A command line has its exit status and a part of its reply. A choice `needs` the keys that have no default.
python:
  bench:
    Results:
      takes: trials folder answers notices
      has: answers failures folder notices page trials limits
    available:
      takes: ''
    report:
      takes: out= **keys
    run:
      takes: '*args **keys'
    table:
      takes: out= **keys
    Deblended:
      has: data holdout_db method ranking times warnings
    deblend:
      takes: data times dt record_length= method= * retime= despike= deswell= config_dir= **keys
    frontier:
      takes: '*args **keys'
  bench.api:
    Results:
      takes: trials folder answers notices
      has: answers failures folder notices page trials limits
    available:
      takes: ''
    report:
      takes: out= **keys
    run:
      takes: '*args **keys'
    table:
      takes: out= **keys
    Deblended:
      has: data holdout_db method ranking times warnings
    deblend:
      takes: data times dt record_length= method= * retime= despike= deswell= config_dir= **keys
    frontier:
      takes: '*args **keys'
  scenarios:
    Blending:
      takes: times dt samples live= length= recorded=
      has: fold
      methods:
        adjoint: self blended add_to=
        forward: self data
    Geometry:
      takes: source_xy receiver_xy vessel grid= live= shot_ids=
      has: gathers grid live receiver_xy receivers shot_ids shots source_xy vessel
      methods:
        along_line: self
        line: source_x receiver_x vessel=
    InputError: {}
    Recording:
      takes: blended blending geometry
      has: blended blending dt geometry shape times
      methods:
        normalised: self
        pseudo_deblended: self
        residual: self estimate
    Scenario:
      takes: '* missing= gap= noise_db='
      has: gap missing noise_db
      methods:
        fire: self survey rng
        schedule: self survey seed
    Schedule:
      takes: times vessel= strength= noise_db= seed=
      has: noise_db seed strength times vessel
    Survey:
      takes: data dt geometry
      has: data dt geometry record_length
    record:
      takes: survey schedule
  methods:
    Estimate:
      takes: data notes= tables= explained=
      has: data explained notes tables
      methods:
        array: self
    Method:
      methods:
        deblend: self recording
    NotApplicable: {}
    Span:
      takes: low high log=
      has: high log low
  methods.adaptive_ssa:
    AdaptiveSsa:
      takes: '* iterations= step= step_rule= momentum= add_residual= rank= rising= first_angle= last_angle= hold=
        window_shots= window_samples= overlap= band_db= reducer= seed='
      has: add_residual band_db first_angle hold iterations last_angle momentum overlap rank reducer rising search_space
        seed step step_rule window_samples window_shots
      methods:
        deblend: self recording
  methods.curvelet:
    Curvelet:
      takes: '* iterations= tolerance= add_residual= domain= scales= wedges= reweightings='
      has: add_residual domain iterations reweightings scales search_space tolerance wedges
      methods:
        deblend: self recording
  methods.nmo_median:
    NmoMedian:
      takes: '* iterations= step= step_rule= momentum= add_residual= first_length= length= stretch_mute= min_velocity=
        max_velocity= velocities= gate= picks= midpoints_per_pick= midpoint_bin='
      has: add_residual first_length gate iterations length max_velocity midpoint_bin midpoints_per_pick min_velocity
        momentum picks search_space step step_rule stretch_mute velocities
      methods:
        deblend: self recording
  methods.omp:
    MatrioshkaOmp:
      takes: '* window_shots= overlap= max_moveout= corridor_periods= robustness= wavelet_atoms= wavelet_floor=
        residual_norm= relative_energy= max_events= events_per_period= min_rcond= report_every= add_residual= share_residual='
      has: add_residual corridor_periods events_per_period max_events max_moveout min_rcond overlap relative_energy
        report_every residual_norm robustness search_space share_residual wavelet_atoms wavelet_floor window_shots
      methods:
        deblend: self recording
        event_limit: self periods
  methods.spglr:
    SpgLr:
      takes: '* iterations= tolerance= add_residual= rank= first_rank= hss_levels= reciprocity= seed='
      has: add_residual first_rank hss_levels iterations rank reciprocity search_space seed tolerance
      methods:
        deblend: self recording
        ranks: self frequencies
  methods.wiener:
    Wiener:
      takes: '* iterations= step= step_rule= momentum= add_residual= first_level= last_level= noise_weight= window_periods=
        window_shots= window_3d='
      has: add_residual first_level iterations last_level momentum noise_weight search_space step step_rule window_3d
        window_periods window_shots
      methods:
        deblend: self recording
choices:
  data:
    cube:
      target: scenarios.data.catalogue:Cube
      keys: samples
    dome:
      target: scenarios.data.catalogue:Dome
      keys: samples
    file:
      target: scenarios.data.file:File
      keys: path dt shot_header receiver_header endian key spacing shot_range receiver_range time_range grid axes
        group_header floats
      needs: data.path=absent.npy
    gulf_shot:
      target: scenarios.data.catalogue:GulfShot
      keys: samples
    land_shot:
      target: scenarios.data.catalogue:LandShot
      keys: samples
    layered:
      target: scenarios.data.layered:Layered
      keys: shots receivers samples dt spacing peak_hz irregularity seed
    linear:
      target: scenarios.data.linear:Linear
      keys: shots samples dt spacing peak_hz
    long_offset:
      target: scenarios.wave.streamers:LongOffset
      keys: spacing samples dt peak_hz grid_spacing direct_wave margin velocity depth water_depth seed velocity_path
        velocity_shape velocity_spacing start_x shots receiver_depth lead source_depth
    long_offset_paper:
      target: scenarios.wave.streamers:LongOffset
      keys: spacing samples dt peak_hz grid_spacing direct_wave margin velocity depth water_depth seed velocity_path
        velocity_shape velocity_spacing start_x shots receiver_depth lead source_depth
    mobil:
      target: scenarios.data.mobil:Mobil
      keys: samples
    obn:
      target: scenarios.wave.nodes:Nodes
      keys: spacing samples dt peak_hz grid_spacing direct_wave margin velocity depth water_depth seed velocity_path
        velocity_shape velocity_spacing start_x shots receivers source_depth receiver_depth
    obn_paper:
      target: scenarios.wave.nodes:Nodes
      keys: spacing samples dt peak_hz grid_spacing direct_wave margin velocity depth water_depth seed velocity_path
        velocity_shape velocity_spacing start_x shots receivers source_depth receiver_depth
    obs:
      target: scenarios.data.catalogue:Obs
      keys: samples
    over_under:
      target: scenarios.wave.streamers:OverUnder
      keys: spacing samples dt peak_hz grid_spacing direct_wave margin velocity depth water_depth seed velocity_path
        velocity_shape velocity_spacing start_x shots receiver_depth source_depths
    over_under_paper:
      target: scenarios.wave.streamers:OverUnder
      keys: spacing samples dt peak_hz grid_spacing direct_wave margin velocity depth water_depth seed velocity_path
        velocity_shape velocity_spacing start_x shots receiver_depth source_depths
    streamer:
      target: scenarios.wave.streamers:Streamer
      keys: spacing samples dt peak_hz grid_spacing direct_wave margin velocity depth water_depth seed velocity_path
        velocity_shape velocity_spacing start_x shots receiver_depth source_depths channels near_offset
    viking:
      target: scenarios.data.catalogue:Viking
      keys: samples
    vsp:
      target: scenarios.data.vsp:Vsp
      keys: lines shots_per_line samples dt spacing peak_hz depth max_dip direct planes seed
    vsp_paper:
      target: scenarios.data.vsp:Vsp
      keys: lines shots_per_line samples dt spacing peak_hz depth max_dip direct planes seed
    vsp_planes:
      target: scenarios.data.vsp:Vsp
      keys: lines shots_per_line samples dt spacing peak_hz depth max_dip direct planes seed
  scenario:
    continuous:
      target: scenarios.schedules.continuous:Continuous
      keys: missing gap noise_db ratio timing jitter timing_error slips slip spikes spike_size swell_db
    dithered:
      target: scenarios.schedules.dithered:Dithered
      keys: missing gap noise_db min_delay max_delay delayed timing_error slips slip spikes spike_size swell_db
    from_file:
      target: scenarios.schedules.from_file:FromFile
      keys: missing gap noise_db path skip_unknown timing_error slips slip spikes spike_size swell_db
      needs: scenario.path=absent.npy
    groups:
      target: scenarios.schedules.groups:Groups
      keys: missing gap noise_db sources max_delay timing_error slips slip spikes spike_size swell_db
    independent:
      target: scenarios.schedules.independent:Independent
      keys: missing gap noise_db intervals jitters strengths_db time_scale timing_error slips slip spikes spike_size
        swell_db
    pylops_benchmark:
      target: scenarios.schedules.pylops_benchmark:PylopsBenchmark
      keys: timing_error slips slip spikes spike_size swell_db missing gap noise_db published
  method:
    adaptive_ssa:
      target: methods.adaptive_ssa:AdaptiveSsa
      keys: iterations step step_rule momentum add_residual rank rising first_angle last_angle hold window_shots
        window_samples overlap band_db reducer seed retime despike deswell max_rank window_periods gate_db noise_weight
    curvelet:
      target: methods.curvelet:Curvelet
      keys: iterations tolerance add_residual domain scales wedges reweightings noise_weight
    fk:
      target: methods.fk:FkThresholding
      keys: iterations step step_rule momentum add_residual window_shots window_samples overlap padding band_db
        first_threshold last_threshold window_lines margin retime despike deswell window_periods noise_weight
    fx_decon:
      target: methods.fx_decon:FxDeconvolution
      keys: iterations step step_rule momentum add_residual window_shots window_samples overlap padding band_db
        filter_length prewhitening retime despike deswell window_periods noise_weight
    irr:
      target: methods.irr:RankReduction
      keys: iterations step step_rule momentum add_residual window_shots window_samples overlap padding band_db
        rank first_rank gate_db reducer taper_shots from_pseudo seed retime despike deswell window_periods noise_weight
    irr_paper:
      target: methods.irr:PublishedRankReduction
      keys: iterations step step_rule momentum add_residual window_shots window_samples overlap padding band_db
        rank first_rank gate_db reducer taper_shots from_pseudo seed retime despike deswell window_periods noise_weight
    nmo_median:
      target: methods.nmo_median:NmoMedian
      keys: iterations step step_rule momentum add_residual first_length length stretch_mute min_velocity max_velocity
        velocities gate picks midpoints_per_pick midpoint_bin retime despike deswell
    omp:
      target: methods.omp:MatrioshkaOmp
      keys: window_shots overlap max_moveout corridor_periods robustness wavelet_atoms wavelet_floor residual_norm
        relative_energy max_events events_per_period min_rcond report_every add_residual share_residual noise_weight
    pseudo:
      target: methods.pseudo:PseudoDeblending
      keys: ''
    pylops:
      target: methods.pylops_fista:PylopsFista
      keys: iterations threshold window_shots window_samples fft_size add_residual noise_weight
    pylops_pocs:
      target: methods.pylops_pocs:PylopsPocs
      keys: iterations threshold decay projection_iterations window_shots window_samples fft_size add_residual noise_weight
    rqrd:
      target: methods.rqrd:RandomisedQr
      keys: iterations step step_rule momentum add_residual window_shots window_samples overlap padding band_db
        rank first_rank reducer tolerance seed retime despike deswell window_periods whole_slices rank_share window_lines
        gate_db noise_weight line_search
    rqrd_fast:
      target: methods.rqrd:RandomisedQr
      keys: iterations step step_rule momentum add_residual retime despike deswell window_shots window_samples window_periods
        overlap padding band_db rank first_rank reducer tolerance seed whole_slices rank_share window_lines gate_db
        noise_weight line_search
    spglr:
      target: methods.spglr:SpgLr
      keys: iterations tolerance add_residual rank first_rank hss_levels reciprocity seed noise_weight
    wiener:
      target: methods.wiener:Wiener
      keys: iterations step step_rule momentum add_residual first_level last_level noise_weight window_periods window_shots
        window_3d retime despike deswell
settings: out name tracking_uri study seed seeds pool jobs threads scheduler timeout force dry_run max_trials max_memory_gb
  score_every pictures threshold holdout
studies: conditions decay defaults dither_range field head_to_head how_fast how_fast_planes hss_ablation independent_sources
  linear_events missing_map nodes phase_map phase_map_quick pylops_benchmark quick rank_rules rank_sensitivity real
  towed_streamer vsp_ratios
commands:
  run -m --multirun -c job --cfg job seed=0,1: [0, grid]
  report results name=map threshold=3 x=scenario.ratio y=method.rank all=true tracking_uri=sqlite:///results/mlflow.db: [0, 3 dB]
  ? table out=results name=map rows=method.rank columns=scenario.ratio metric=seconds format=tex differences=true
    all=true seed=0,1 tracking_uri=sqlite:///results/mlflow.db
  : [0, tabular]
  fill notes.md out=results tracking_uri=sqlite:///results/mlflow.db: [0, Filled 1 place]
  list: [0, method=wiener]
  ui results --port 99999 tracking_uri=sqlite:///results/mlflow.db: [2, cannot listen]
  speed only=reducers,scaling,rqrd,omp,wiener out=results data=linear scenario.ratio=3 seeds=2: [2, one gather]
  ? deblend absent.npy --times t.csv -o a.npy --output a.npy --dt 0.004 --record-length 1 method=fk method.iterations=2
    data.record_start=0 data.block=1 data.spacing=10 jobs=1 out=results name=own tracking_uri=sqlite:///results/mlflow.db
  : [2, absent.npy does not exist]
  check method=pseudo: [0, keeps the contract]
  tune method=pseudo budget=2 tune_seeds=1: [2, search_space]
  ? frontier data=linear method=fk over=scenario.ratio between=[1,2] converge=true doublings=1 precision=0.2 budget=20
    dry_run=true
  : [0, These come first]
  tune data=linear,layered method=pseudo tune_on=linear leave_out=data: [2, search_space]
  ? deblend absent.npy --times headers -o a.npy method=fk,irr method.retime=auto method.despike=true method.deswell=false
    data.grid=false
  : [2, absent.npy does not exist]
  run --cfg job --resolve --config-dir results name=${now:%Y}: [2, must be a folder that holds]
