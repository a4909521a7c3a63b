site_name: deblend-bench
theme:
  name: readthedocs
  highlightjs: false
# The site also opens from its folder, with no server.
use_directory_urls: false
hooks: [docs/site_hooks.py]
exclude_docs: |
  /site_hooks.py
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
