# The development build, run by cmake-js. Sources and flags come from scripts/build/native-config.mjs.
cmake_minimum_required(VERSION 3.15)
project(householder CXX)

function(read_config list)
  execute_process(COMMAND node scripts/build/native-config.mjs ${list}
    WORKING_DIRECTORY ${CMAKE_SOURCE_DIR} OUTPUT_VARIABLE lines RESULT_VARIABLE status OUTPUT_STRIP_TRAILING_WHITESPACE)
  if(NOT status EQUAL 0)
    message(FATAL_ERROR "scripts/build/native-config.mjs ${list} failed")
  endif()
  string(REPLACE "\n" ";" items "${lines}")
  set(${list} ${items} PARENT_SCOPE)
endfunction()

read_config(sources)
read_config(compile)
read_config(link)

add_library(householder MODULE ${sources} ${CMAKE_JS_SRC})
set_target_properties(householder PROPERTIES PREFIX "" SUFFIX ".node")
target_include_directories(householder SYSTEM PRIVATE ${CMAKE_JS_INC})
target_compile_options(householder PRIVATE ${compile} ${EXTRA_FLAGS})
target_link_libraries(householder PRIVATE ${link} ${CMAKE_JS_LIB})
target_link_options(householder PRIVATE ${EXTRA_FLAGS})
