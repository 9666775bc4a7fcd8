package io.arenasim.engine;

/** A request, and the actor that it is for. */
public record Addressed(int address, Request<?> request) {}
