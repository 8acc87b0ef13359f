test_that("each compiler hint names a class and a method that exist", {
  jvm_start()
  for (hint in strsplit(uninlined, ".", fixed = TRUE)) {
    class <- rJava::.jfindClass(paste0("org/centpart/", hint[1]))
    methods <- rJava::.jcall(class, "[Ljava/lang/reflect/Method;", "getDeclaredMethods")
    names <- vapply(methods, rJava::.jcall, "", "S", "getName")
    expect_match(names, utils::glob2rx(hint[2]), all = FALSE, info = hint[1])
  }
})
