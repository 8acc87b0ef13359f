library(testthat)
library(centpart)

test_check("centpart")
