site_name: deblend-bench
theme:
  name: readthedocs
  highlightjs: false
# The site also opens from its folder, with no server.
use_directory_urls: false
extra_css: [tables.css]
nav:
  - Start:
      - deblend-bench: index.md
      - Tutorial: tutorial.md
  - How to:
      - Score a method: score.md
      - Bring your own method: own-method.md
      - Deblend field data: deblend.md
      - Plan a survey: frontier.md
      - Run a study: studies.md
      - Tune: tuning.md
      - Clusters and Hydra: clusters.md
  - Reference:
      - Keys: keys.md
      - Scores and marks: scores.md
      - Methods: methods.md
      - Data: data.md
      - Formats and firing tables: formats.md
      - Repairs: repairs.md
      - Python API: api.md
  - Results:
      - Leaderboards: leaderboards.md
      - Limits: limits.md
      - The papers' claims: papers.md
      - Speed: speed.md
  - Develop:
      - Architecture: architecture.md
      - Contributing: CONTRIBUTING.md
hooks: [docs/site_hooks.py]
exclude_docs: |
  /site_hooks.py
  /results/**/*
  !/results/**/*.png
  __pycache__
validation:
  anchors: warn
  unrecognized_links: warn
plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [.]
          options:
            docstring_options: {warn_missing_types: false}
            filters: ["!^_"]
            heading_level: 3
            members_order: source
            show_root_toc_entry: false
            show_source: false
