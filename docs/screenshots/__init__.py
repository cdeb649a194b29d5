"""The program behind `bin/screenshots`, which follows the guides and takes their pictures."""
