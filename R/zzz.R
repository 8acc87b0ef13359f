.onLoad <- function(libname, pkgname) {
  register_with_marginaleffects()
}

.onAttach <- function(libname, pkgname) {
  adopt_generics(as.environment(paste0("package:", pkgname)))
}
