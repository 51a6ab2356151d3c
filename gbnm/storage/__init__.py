"""Recording a run and keeping it: run files, journals and CSV."""
