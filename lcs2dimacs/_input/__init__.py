"""From bytes to an instance: decoding, formats, selection. Also saved files, and generators."""
