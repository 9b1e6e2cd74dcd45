"""The plots that nearly every report has, as plain data.

matplotlib takes longer to import, and to draw them, than a small study takes to run. So the report
has them from `svg`, and `quakegrid.figures` from `figures/from_chart.py`.
"""
