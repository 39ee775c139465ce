# Times survfit, survreg and coxph with their default settings on columns of doubles: time, event, then the covariates.
suppressMessages(library(survival))
arguments <- commandArgs(trailingOnly = TRUE)
rows <- as.integer(arguments[2])
covariates <- paste0("x", seq_len(as.integer(arguments[3])))
lives <- as.data.frame(matrix(readBin(arguments[1], "double", rows * (2 + length(covariates))), rows))
names(lives) <- c("time", "event", covariates)

curve <- weibull <- cox <- NULL

# The shortest of several runs, as on our side.
seconds <- function(work) min(replicate(3, system.time(work())[["elapsed"]]))
survfitSeconds <- seconds(function() curve <<- survfit(Surv(time, event) ~ 1, lives))
survregSeconds <- seconds(function() weibull <<- survreg(Surv(time, event) ~ 1, lives))
coxphSeconds <- seconds(function() cox <<- coxph(reformulate(covariates, "Surv(time, event)"), lives))

median <- quantile(curve, 0.5)
answer <- c(
  survfitSeconds = survfitSeconds, median = median$quantile[[1]], medianLower = median$lower[[1]],
  survregSeconds = survregSeconds, shape = 1 / weibull$scale, logLikelihood = weibull$loglik[[2]],
  coxphSeconds = coxphSeconds, coefficient = coef(cox)[[1]], stdErr = sqrt(vcov(cox)[1, 1]), concordance = cox$concordance[["concordance"]])
cat("{", paste(sprintf('"%s":%.17g', names(answer), answer), collapse = ","), "}\n")
