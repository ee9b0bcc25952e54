site_name: deap-asp
site_description: Assembly sequence planning for DEAP
strict: true
theme:
  name: readthedocs
markdown_extensions:
  - pymdownx.highlight:
      use_pygments: false
  - pymdownx.superfences
validation:
  anchors: warn
  omitted_files: warn
plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          options:
            docstring_style: numpy
            heading_level: 3
            show_bases: false
            show_root_heading: true
            show_source: false
            merge_init_into_class: true
            members_order: source
extra_css: [tables.css]
nav:
  - index.md
  - Guides: [planning.md, choices.md, cad.md, workbench.md, deap.md, trials.md]
  - How it works: [method.md, search.md, geometry.md, recognition.md, gravity.md, architecture.md]
  - Benchmarks: [benchmarks.md, benchmarks-choices.md, benchmarks-cad.md, benchmarks-workbench.md]
  - Reference: [formats.md, commands.md, api.md]
