.onAttach <- function(libname, pkgname) {
  adopt_generics(as.environment(paste0("package:", pkgname)))
}
