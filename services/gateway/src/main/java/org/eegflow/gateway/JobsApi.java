package org.eegflow.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.eegflow.dsp.internal.Checks.require;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eegflow.avro.JobStatus;
import org.eegflow.pipeline.Faults;
import org.eegflow.pipeline.Json;
import org.eegflow.pipeline.message.AuditEvent;
import org.eegflow.pipeline.message.Outcome;
import org.eegflow.pipeline.recipe.RecipeStep;
import org.eegflow.pipeline.recipe.Recipes;
import org.eegflow.runtime.client.JobClient;
import org.eegflow.runtime.client.JobTable;
import org.eegflow.runtime.client.ReviewClient;

/** Lists jobs and recipes, and acts on jobs. */
record JobsApi(Supplier<Backend> backend, Gateway.Settings settings) {
  private static final Duration DECISION_PATIENCE = Duration.ofSeconds(20);

  void addTo(RoutesConfig routes) {
    routes.get("/api/jobs", this::list);
    routes.post("/api/jobs", context -> new Submitting(backend.get(), settings).handle(context));
    routes.get(
        "/api/jobs/{id}",
        context -> Http.json(context, 200, JobTable.toTree(backend.get().job(context))));
    routes.post("/api/jobs/{id}/retry", context -> act(context, JobClient::retry));
    routes.post("/api/jobs/{id}/cancel", context -> act(context, JobClient::cancel));
    routes.get("/api/jobs/{id}/review", this::proposal);
    routes.post("/api/jobs/{id}/review", this::decide);
    routes.get("/api/states", this::states);
    routes.get(
        "/api/recipes",
        context ->
            Http.json(context, 200, Recipes.BUILT_IN.stream().map(JobsApi::recipe).toList()));
  }

  private interface Action {
    String run(JobClient client, JobStatus job, String user)
        throws IOException, InterruptedException;
  }

  private void list(Context context) {
    String state = Http.query(context, "state");
    List<String> states = Stream.of(Outcome.State.values()).map(Outcome.State::id).toList();
    require(
        state.isEmpty() || states.contains(state),
        "state must be one of %s; got '%s'",
        String.join(", ", states),
        state);
    String order = Http.query(context, "order");
    require(order.matches("|oldest|newest"), "order must be oldest or newest, got '%s'", order);
    List<JobStatus> jobs =
        found(context)
            .filter(job -> state.isEmpty() || job.getState().equals(state))
            .collect(Collectors.toCollection(ArrayList::new));
    if (order.equals("newest")) {
      Collections.reverse(jobs);
    }
    Http.json(context, 200, Http.page(context, jobs).map(JobTable::toTree).toList());
  }

  private void states(Context context) {
    Map<String, Integer> counts = new LinkedHashMap<>();
    Stream.of(Outcome.State.values()).forEach(state -> counts.put(state.id(), 0));
    found(context).forEach(job -> counts.merge(job.getState(), 1, Integer::sum));
    Http.json(context, 200, counts);
  }

  private Stream<JobStatus> found(Context context) {
    String wanted = Http.query(context, "q").strip().toLowerCase(Locale.ROOT);
    return backend.get().jobs.all().stream()
        .filter(
            job ->
                wanted.isEmpty()
                    || job.getId().startsWith(wanted)
                    || Stream.of(
                            job.getName(), job.getRecipe(), job.getSubmitter(), job.getReason())
                        .anyMatch(text -> text.toLowerCase(Locale.ROOT).contains(wanted)));
  }

  private void act(Context context, Action action) throws IOException, InterruptedException {
    JobStatus job = backend.get().job(context);
    try {
      Http.json(
          context,
          202,
          Json.object(
              "id",
              job.getId(),
              "run",
              action.run(backend.get().client, job, Guard.user(context).name())));
    } catch (IllegalArgumentException e) {
      throw new Refusal(409, Faults.describe(e));
    }
  }

  private void proposal(Context context) throws IOException, InterruptedException {
    JobStatus job = backend.get().job(context);
    if (!JobTable.is(job, Outcome.State.AWAITING_REVIEW)) {
      throw new Refusal(409, "the job is " + job.getState() + " and awaits no review");
    }
    ObjectNode proposal =
        (ObjectNode) Json.read(Files.readString(new JobFolder(settings.results(), job).proposal()));
    backend.get().auditRead(job, Guard.user(context), "the components under review");
    context
        .contentType(Http.JSON)
        .result(proposal.put("run", job.getRunId()).toString().getBytes(UTF_8));
  }

  private void decide(Context context) throws IOException, InterruptedException {
    Backend cluster = backend.get();
    JobStatus job = cluster.job(context);
    JsonNode body = Http.body(context);
    String run = body.path("run").asText();
    require(
        run.matches("[A-Za-z0-9-]{1,64}"),
        "run must be the proposal's run, so that a decision cannot land on a later review");
    JsonNode remove = body.path("remove");
    require(
        remove.isArray() && remove.valueStream().allMatch(JsonNode::isInt),
        "remove must be a list of component numbers, such as [1, 4] or []");
    Optional<AuditEvent> answer =
        new ReviewClient(cluster.cluster, cluster.client)
            .decide(
                job,
                run,
                remove.valueStream().map(JsonNode::intValue).toList(),
                Guard.user(context).name(),
                DECISION_PATIENCE);
    if (answer.isPresent() && answer.get().action().equals(ReviewClient.REFUSED)) {
      throw new Refusal(409, answer.get().message());
    }
    String message =
        answer
            .map(AuditEvent::message)
            .orElse("the decision is sent, and waits for the export service");
    Http.json(
        context,
        answer.isPresent() ? 200 : 202,
        Json.object("id", job.getId(), "message", message));
  }

  private static Object recipe(String name) {
    List<String> steps =
        Recipes.load(name, List.of()).steps().stream().map(RecipeStep::name).toList();
    return Json.object(
        "name", name, "summary", Recipes.summary(name), "steps", steps, "yaml", Recipes.text(name));
  }
}
