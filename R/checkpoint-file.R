# A checkpoint on the disk: a line that names the format, a serialised list, and the MD5 sum of both
# in 32 hexadecimal digits.

checkpoint_heading <- "centpart checkpoint "
checkpoint_header <- paste0(checkpoint_heading, "1\n")
checksum_bytes <- 32

check_checkpoint_path <- function(path) {
  if (!is.character(path) || length(path) != 1 || is.na(path) || !nzchar(path)) {
    abort_argument("checkpoint", "the path of a file", path)
  }
  path <- path.expand(path)
  if (dir.exists(path) || endsWith(path, "/")) {
    abort_checkpoint_path(path, "it is a folder")
  }
  if (!dir.exists(dirname(path))) {
    abort_checkpoint_path(path, "its folder does not exist")
  }
  # A link is followed, so that the file is replaced and not the link.
  normalizePath(path, mustWork = FALSE)
}

check_writable <- function(path) {
  probe <- draft_path(path)
  on.exit(unlink(probe, expand = FALSE))
  if (!file.create(probe, showWarnings = FALSE)) {
    abort_checkpoint_path(path, "its folder cannot be written to")
  }
}

abort_checkpoint_path <- function(path, reason) {
  cp_abort(sprintf("`checkpoint` cannot be %s: %s.", quote_labels(path), reason), "checkpoint")
}

refuse_checkpoint <- function(path, reason) {
  cp_abort(
    c(
      sprintf("The file %s %s.", quote_labels(path), reason),
      "It was left as it is. To start afresh, delete it or give `checkpoint` another path."
    ),
    "checkpoint"
  )
}

# Renaming is atomic only within a file system, so the draft lies beside the checkpoint.
draft_path <- function(path) {
  tempfile(paste0(basename(path), "-"), dirname(path), ".centpart-draft")
}

# A kill in the middle of a write leaves its draft behind.
remove_drafts <- function(path) {
  ending <- "-[0-9a-f]+\\.centpart-draft$"
  drafts <- list.files(dirname(path), ending, all.files = TRUE)
  own <- drafts[sub(ending, "", drafts) == basename(path)]
  unlink(file.path(dirname(path), own), expand = FALSE)
}

# Returns NULL, or what went wrong.
write_checkpoint <- function(saved, path) {
  draft <- draft_path(path)
  on.exit(unlink(draft, expand = FALSE))
  write <- function() {
    with_file(draft, "wb", function(file) {
      writeBin(charToRaw(checkpoint_header), file)
      serialize(saved, file)
    })
    checksum <- charToRaw(tools::md5sum(draft))
    with_file(draft, "ab", function(file) writeBin(checksum, file))
    file.rename(draft, path)
    NULL
  }
  tryCatch(write(), warning = conditionMessage, error = conditionMessage)
}

read_checkpoint <- function(path) {
  if (file.access(path, mode = 4) != 0) {
    refuse_checkpoint(path, "cannot be read")
  }
  header <- readBin(path, "raw", nchar(checkpoint_header))
  if (!identical(header[seq_len(nchar(checkpoint_heading))], charToRaw(checkpoint_heading))) {
    refuse_checkpoint(path, "is not a checkpoint of centpart, or is damaged")
  }
  if (!has_valid_checksum(path)) {
    refuse_checkpoint(path, "is a damaged checkpoint")
  }
  if (!identical(header, charToRaw(checkpoint_header))) {
    refuse_checkpoint(path, "is a checkpoint of another version of centpart")
  }
  with_file(path, "rb", function(file) {
    readBin(file, "raw", length(header))
    unserialize(file)
  })
}

# R sums only whole files, so the part before the checksum is copied to one.
has_valid_checksum <- function(path) {
  body <- tempfile()
  on.exit(unlink(body))
  size <- max(file.size(path) - checksum_bytes, 0)
  stated <- with_file(path, "rb", function(from) {
    with_file(body, "wb", function(to) {
      for (bytes in c(rep(2^24, size %/% 2^24), size %% 2^24)) {
        writeBin(readBin(from, "raw", bytes), to)
      }
    })
    readBin(from, "raw", checksum_bytes)
  })
  identical(stated, charToRaw(tools::md5sum(body)))
}

with_file <- function(path, mode, action) {
  connection <- file(path, mode, raw = TRUE)
  on.exit(close(connection))
  action(connection)
}
