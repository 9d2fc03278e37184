package io.gridloop.lab.loop;

/** How a simulated plant reaches its controller. */
public enum Via {
  DIRECT,
  KAFKA
}
