# `make docs` builds the manual into site/. Any warning fails it.
site_name: paraseq
site_description: FPGA cores for complementary sequences, and their verifier
use_directory_urls: false  # so that site/index.html opens with no server

theme:
  name: material
  font: false  # the default fonts come from the network
  features: [content.code.copy, navigation.footer, navigation.sections, navigation.tabs]

nav:
  - Home: index.md
  - Tutorial: tutorial.md
  - Guides:
      - Build:
          - guides/preamble.md
          - guides/radar.md
          - guides/pulser.md
          - guides/sounder.md
          - guides/drivers.md
      - Check:
          - guides/rom.md
          - guides/capture.md
          - guides/rtl.md
          - guides/cocotb.md
          - guides/ci.md
      - Explore:
          - guides/python.md
  - Reference:
      - reference/glossary.md
      - Specs and cores:
          - reference/spec.md
          - reference/keys.md
          - reference/cores.md
          - reference/detector.md
      - Commands and files:
          - reference/commands.md
          - reference/files.md
          - reference/formats.md
          - reference/source.md
          - reference/captures.md
          - reference/verify.md
          - reference/proof.md
          - reference/tools.md
      - Python API:
          - reference/api/paraseq.md
          - reference/api/paraseq_hdl.md
          - reference/api/paraseq_sim.md
      - Background:
          - reference/paper.md
          - reference/benchmarks.md
          - reference/upgrading.md
  - Architecture: architecture.md

exclude_docs: |
  *.py
  __pycache__/

validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

markdown_extensions:
  - pymdownx.highlight
  - pymdownx.superfences
  - toc:
      permalink: true
      toc_depth: 3
      # The same anchors as GitHub and GitLab make, so that a link works there too.
      slugify: !!python/object/apply:pymdownx.slugs.slugify {kwds: {case: lower}}

hooks:
  - docs/hooks/api.py
  - docs/hooks/links.py

plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [gen, hdl, sim]
          options:
            docstring_style: numpy
            docstring_section_style: list
            docstring_options:
              warn_missing_types: false  # the signatures have them
              warn_unknown_params: false  # a docstring may name the keys of **keywords
            filters: ["!^_", "!^model_config$"]
            heading_level: 3
            members_order: source
            merge_init_into_class: true
            separate_signature: true
            show_bases: false
            show_if_no_docstring: true
            show_root_heading: true
            show_signature_annotations: true
            show_source: false
            signature_crossrefs: true
