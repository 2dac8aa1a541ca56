site_name: lanefree
site_dir: build/site
theme:
  name: readthedocs
  highlightjs: false  # it would load from the network
hooks:
  - scripts/manual_pages.py
validation:
  omitted_files: warn
  anchors: warn
nav:
  - index.md
  - Tutorials:
      - tutorials/my-junction.md
      - tutorials/the-paper.md
      - tutorials/my-controller.md
  - How to:
      - install.md
      - import.md
      - counts.md
      - sweeps.md
      - controllers.md
      - python.md
      - report.md
  - glossary.md
  - Methods and findings:
      - flow.md
      - errors.md
      - people.md
      - ceilings.md
      - study.md
      - paper.md
      - validation.md
      - benchmarks.md
      - model.md
      - verifier.md
  - Controls:
      - planner.md
      - coordinator.md
      - dual.md
      - scheduled.md
      - reservation.md
      - signals.md
      - best-signal.md
      - priority.md
      - drivers.md
  - Reference:
      - commands.md
      - formats.md
      - roads.md
      - plans.md
      - results.md
      - limits.md
      - cpp.md
      - python-api.md
