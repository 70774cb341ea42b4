package org.ngrcfmi.twin;

import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.databind.DatabindContext;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.jsontype.impl.TypeIdResolverBase;
import org.jspecify.annotations.Nullable;

/** Names a map in a twin's file after its library. */
final class FeatureKinds extends TypeIdResolverBase {
  @Override
  public String idFromValue(Object map) {
    return FeatureLibrary.of((FeatureMap) map).name();
  }

  @Override
  public String idFromValueAndType(Object map, Class<?> type) {
    return idFromValue(map);
  }

  @Override
  public @Nullable JavaType typeFromId(DatabindContext context, String kind) {
    return FeatureLibrary.all().stream()
        .filter(library -> library.name().equals(kind))
        .map(library -> context.constructType(library.type()))
        .findFirst()
        .orElse(null);
  }

  @Override
  public JsonTypeInfo.Id getMechanism() {
    return JsonTypeInfo.Id.CUSTOM;
  }
}
