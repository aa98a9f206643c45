title: Vaccination Models, Step by Step
author: the book's contributors
copyright: "2026"
only_build_toc_files: false

# The one setting for publishing: the repository's public GitHub address. It turns on the Binder
# and Colab buttons. After changing it, run `make refresh` to add the line that Colab needs.
repository:
  url: ""
  branch: main

execute:
  execute_notebooks: "off" # Every build runs them, side by side, in tools/site/execution.py.
  stderr_output: warn

parse:
  myst_enable_extensions: [dollarmath]

html:
  extra_footer: Text under CC BY 4.0, code under the MIT licence.

sphinx:
  local_extensions:
    tools.extension: .
  config:
    # The book has a theme of its own, and so needs few of Jupyter Book's usual extensions.
    extensions:
      - jupyter_book
      - myst_nb
      - sphinx_comments # unused, but Jupyter Book always configures it
      - sphinx_external_toc
      - sphinx.ext.autodoc
      - sphinx.ext.napoleon
      - tools.extension
    use_jupyterbook_latex: false
    use_multitoc_numbering: false
    html_theme: epinb
    html_math_renderer: katex
    html_permalinks_icon: "#"
    html_copy_source: false # tools/site/downloads.py writes the sources.
    include_patterns: ["book/*.md", "book/*.ipynb"]
    myst_heading_anchors: 3
    myst_update_mathjax: false
    default_role: literal
    autodoc_typehints: none
    napoleon_attr_annotations: false
    napoleon_use_param: false # Parameters that share a description stay together.
    napoleon_use_rtype: false
    nb_merge_streams: true
    nb_render_markdown_format: myst
    # Explorers run in the page as HTML. No widget script is loaded.
    nb_ipywidgets_js: {}
    nb_mime_priority_overrides:
      - [html, application/vnd.jupyter.widget-view+json, null]
