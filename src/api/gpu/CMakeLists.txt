target_sources(ratspline PRIVATE
  chunks.cpp device_resample.cpp device_spline.cpp devices.cpp evaluate.cpp upload.cpp verify.cpp)
