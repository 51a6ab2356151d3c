# These need browsers that CI lacks. `make browsers` names the file, which overrides this.
collect_ignore_glob = ["*.py"]
