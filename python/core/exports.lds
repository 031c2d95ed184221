/* Nothing else is visible, so that no other module's protobuf or Abseil is mixed with ours. */
{
  global: PyInit__core;
  local: *;
};
