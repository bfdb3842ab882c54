package org.eegflow.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.server.handler.ErrorHandler;
import org.eclipse.jetty.util.Callback;
import org.eegflow.pipeline.Json;

/** Gives what Jetty itself refuses, such as a malformed path, the form of our own errors. */
final class JsonErrors extends ErrorHandler {
  @Override
  public boolean errorPageForMethod(String method) {
    return true;
  }

  @Override
  protected void generateResponse(
      Request request,
      Response response,
      int status,
      String message,
      Throwable cause,
      Callback callback) {
    response.getHeaders().put(HttpHeader.CONTENT_TYPE, Http.JSON);
    response.write(
        true,
        ByteBuffer.wrap(
            Json.write(Http.error("the request cannot be served: " + message)).getBytes(UTF_8)),
        callback);
  }
}
