# The build that prebuildify packs. Sources and flags come from scripts/build/native-config.mjs.
{
  "targets": [
    {
      "target_name": "householder",
      "sources": ["<!@(node scripts/build/native-config.mjs sources gyp)"],
      "cflags_cc!": ["-fno-exceptions", "-fno-rtti"],
      "cflags_cc": ["<!@(node scripts/build/native-config.mjs compile gyp)"],
      "libraries": ["<!@(node scripts/build/native-config.mjs link gyp)"]
    }
  ]
}
