name: Centered partition analysis
description: >
  From a data frame and an expert's grouping to a full report in HTML or Word: which outcomes share
  their risk factors, their odds, hazard or rate ratios, and a methods paragraph.
create_dir: false
