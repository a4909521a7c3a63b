_target_: scenarios.data.file.File
