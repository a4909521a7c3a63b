# What release ff330ae added to the Python surface, and the columns of its tables. See surface.yaml.
python:
  bench:
    Deblended:
      takes: data times holdout_db method ranking warnings
    Results:
      takes: trials folder answers notices limits=
      has: failures page
    available:
      takes: config_dir=
    deblend:
      takes: data times dt record_length= method= * retime= despike= deswell= config_dir= **keys
    frontier:
      takes: '*args config_dir= **keys'
    report:
      takes: out= **keys
    run:
      takes: '*args config_dir= **keys'
    table:
      takes: out= **keys
  scenarios:
    Blending:
      takes: times dt samples live= length= recorded=
      has: fold
      methods:
        adjoint: self blended add_to=
        fired_at: self times
        forward: self data
    Geometry:
      takes: source_xy receiver_xy vessel grid= live= shot_ids= group= sequence= other_ids=
      has: gathers numbers receivers shots
      methods:
        along_line: self
        at_stations: self values fill
        line: source_x receiver_x vessel=
        numbers_for: self listed
        of_receivers: self columns
        of_shots: self rows
    InputError: {}
    Recording:
      takes: blended blending geometry
      has: dt shape times
      methods:
        fired_at: self times
        normalised: self
        pseudo_deblended: self
        residual: self estimate
        without: self lost
    Scenario:
      takes: '* timing_error= slips= slip= spikes= spike_size= swell_db= missing= gap= noise_db='
      methods:
        fire: self survey rng
        schedule: self survey seed
    Schedule:
      takes: times vessel= strength= noise_db= seed= conditions=
      methods:
        true_times: self
    Survey:
      takes: data dt geometry stamps=
      has: record_length
      methods:
        as_shot: self
    record:
      takes: survey schedule
  methods:
    Estimate:
      takes: data notes= tables= explained=
      methods:
        array: self
    Method:
      methods:
        deblend: self recording
    NotApplicable: {}
    Span:
      takes: low high log=
  methods.adaptive_ssa:
    AdaptiveSsa:
      takes: '* iterations= step= step_rule= momentum= add_residual= retime= despike= deswell= rank= rising= first_angle=
        last_angle= hold= max_rank= window_shots= window_samples= window_periods= gate_db= noise_weight= overlap= band_db=
        reducer= seed='
      has: search_space
      methods:
        deblend: self recording
        residual: self unit data iteration
        treatment: self recording
        without_remedies: self
  methods.curvelet:
    Curvelet:
      takes: '* iterations= tolerance= add_residual= noise_weight= domain= scales= wedges= reweightings='
      has: search_space
      methods:
        deblend: self recording
  methods.nmo_median:
    NmoMedian:
      takes: '* iterations= step= step_rule= momentum= add_residual= retime= despike= deswell= first_length= length= stretch_mute=
        min_velocity= max_velocity= velocities= gate= picks= midpoints_per_pick= midpoint_bin='
      has: search_space
      methods:
        deblend: self recording
        residual: self unit data iteration
        treatment: self recording
        without_remedies: self
  methods.omp:
    MatrioshkaOmp:
      takes: '* window_shots= overlap= max_moveout= corridor_periods= robustness= wavelet_atoms= wavelet_floor= residual_norm=
        relative_energy= noise_weight= max_events= events_per_period= min_rcond= report_every= add_residual= share_residual='
      has: search_space
      methods:
        deblend: self recording
        event_limit: self periods
  methods.spglr:
    SpgLr:
      takes: '* iterations= tolerance= add_residual= noise_weight= rank= first_rank= hss_levels= reciprocity= seed='
      has: search_space
      methods:
        deblend: self recording
        ranks: self frequencies
  methods.wiener:
    Wiener:
      takes: '* iterations= step= step_rule= momentum= add_residual= retime= despike= deswell= first_level= last_level=
        noise_weight= window_periods= window_shots= window_3d='
      has: search_space
      methods:
        deblend: self recording
        residual: self unit data iteration
        treatment: self recording
        without_remedies: self
  methods.fk:
    FkThresholding:
      takes: '* iterations= step= step_rule= momentum= add_residual= retime= despike= deswell= window_shots= window_samples=
        window_periods= overlap= padding= band_db= first_threshold= last_threshold= window_lines= margin= noise_weight='
  methods.fx_decon:
    FxDeconvolution:
      takes: '* iterations= step= step_rule= momentum= add_residual= retime= despike= deswell= window_shots= window_samples=
        window_periods= overlap= padding= band_db= filter_length= prewhitening= noise_weight='
  methods.irr:
    RankReduction:
      takes: '* iterations= step= step_rule= momentum= add_residual= retime= despike= deswell= window_shots= window_samples=
        window_periods= overlap= padding= band_db= rank= first_rank= gate_db= reducer= taper_shots= from_pseudo= seed=
        noise_weight='
    PublishedRankReduction:
      takes: '* iterations= step= step_rule= momentum= add_residual= retime= despike= deswell= window_shots= window_samples=
        window_periods= overlap= padding= band_db= rank= first_rank= gate_db= reducer= taper_shots= from_pseudo= seed=
        noise_weight='
  methods.pseudo:
    PseudoDeblending:
      takes: ''
  methods.pylops_fista:
    PylopsFista:
      takes: iterations= threshold= window_shots= window_samples= fft_size= add_residual= noise_weight=
  methods.pylops_pocs:
    PylopsPocs:
      takes: iterations= threshold= decay= projection_iterations= window_shots= window_samples= fft_size= add_residual=
        noise_weight=
  methods.rqrd:
    RandomisedQr:
      takes: '* iterations= step= step_rule= momentum= add_residual= retime= despike= deswell= window_shots= window_samples=
        window_periods= overlap= padding= band_db= rank= first_rank= reducer= tolerance= seed= whole_slices= rank_share=
        window_lines= gate_db= noise_weight= line_search='
columns:
  run:
    leaderboard.csv: contender case metric mean half_width count leads verdict difference difference_half_width p_value
      failed timeout n/a
    results.csv: method data scenario seed status reason q_db q_pseudo_db gain_db seconds peak_mb run_id pooled contender
      case holdout_db leakage_db note_estimated_noise_db q_aligned_db q_balanced_db q_missing_db q_recorded_db q_worst_shot_db
      swell_db add_residual command data_fingerprint despike deswell iterations misfit note_jitter_s note_slips_corrected
      note_spikes_removed note_swell_share note_window_dimensions note_window_samples ratio_achieved ratio_asked reciprocity
      retime slips spikes timing_error trial
